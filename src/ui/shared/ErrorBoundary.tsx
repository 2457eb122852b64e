import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { navigate } from './route';
import { ErrorState } from './States';

interface Props {
  /** A change clears the error, as following another link should. */
  resetKey: unknown;
  /** Where to start afresh, for when the link itself is what fails. */
  freshLink?: string;
  children: ReactNode;
}

interface State {
  failure?: { error: unknown };
  resetKey?: unknown;
}

/** Turns a view's crash into a message and a way on. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { failure: { error } };
  }

  static getDerivedStateFromProps({ resetKey }: Props, state: State): State | null {
    return resetKey === state.resetKey ? null : { resetKey, failure: undefined };
  }

  private startAfresh(link: string): void {
    navigate(link);
    // The link may be the one that is open already.
    this.setState({ failure: undefined });
  }

  override render() {
    const { freshLink } = this.props;
    const { failure } = this.state;
    if (!failure) return this.props.children;
    return (
      <ErrorState title="This view could not be shown" error={failure.error}>
        <Button variant="default" onClick={() => location.reload()}>
          Reload
        </Button>
        {freshLink && (
          <Button variant="default" onClick={() => this.startAfresh(freshLink)}>
            Start this page afresh
          </Button>
        )}
      </ErrorState>
    );
  }
}
