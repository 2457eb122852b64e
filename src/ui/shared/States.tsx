import { Button, Group, Loader } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { toFailure } from '../../sources/source-error';
import classes from './States.module.css';

/** Fades in after a moment, so that a quick answer does not flash it. */
export function LoadingState({ label = 'Loading…', children }: { label?: string; children?: ReactNode }) {
  return (
    <div className={`${classes.state} ${classes.late}`} role="status">
      <Loader size="sm" color="gray" />
      <p className={classes.text}>{label}</p>
      {children}
    </div>
  );
}

interface EmptyStateProps {
  title: string;
  icon?: ReactNode;
  /** Why there is nothing, and what to do next. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ title, icon, children, actions }: EmptyStateProps) {
  return (
    <div className={classes.state}>
      {icon && <span className={classes.icon}>{icon}</span>}
      <p className={classes.title}>{title}</p>
      {children && <div className={classes.text}>{children}</div>}
      {actions && (
        <Group gap="xs" justify="center" mt={6}>
          {actions}
        </Group>
      )}
    </div>
  );
}

interface ErrorStateProps {
  title: string;
  error: unknown;
  onRetry?: () => void;
  /** Further buttons. */
  children?: ReactNode;
}

export function ErrorState({ title, error, onRetry, children }: ErrorStateProps) {
  const { message, remedy } = toFailure(error);
  return (
    <div className={classes.state} role="alert">
      <IconAlertTriangle size={24} stroke={1.6} color="var(--error)" aria-hidden />
      <p className={classes.title}>{title}</p>
      <p className={classes.cause}>{message}</p>
      {remedy && <p className={classes.text}>{remedy}</p>}
      <Group gap="xs" justify="center" mt={6}>
        {onRetry && (
          <Button variant="default" onClick={onRetry}>
            Try again
          </Button>
        )}
        {children}
      </Group>
    </div>
  );
}
