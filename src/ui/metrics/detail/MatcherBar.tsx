import { CloseButton } from '@mantine/core';
import { IconFilter } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatMatcher, type Matcher } from '../../../model/labels/matchers';
import { QueryError } from '../../../model/query-error';
import { CommittedInput } from '../../shared/CommittedInput';
import { parseMatchers, withMatcher, type ChangeView } from '../view';
import classes from './detail.module.css';

interface Props {
  matchers: readonly Matcher[];
  change: ChangeView;
  /** At the end of the line. */
  children?: ReactNode;
}

export function MatcherBar({ matchers, change, children }: Props) {
  const add = (text: string) => {
    try {
      change({ matchers: withMatcher(matchers, ...parseMatchers(text)) });
      return undefined;
    } catch (error) {
      if (error instanceof QueryError) return error.message;
      throw error;
    }
  };
  return (
    <div role="group" aria-label="Matchers" className="cluster">
      {matchers.map(formatMatcher).map((text, i) => (
        <span key={`${i} ${text}`} className={classes.chip}>
          <code>{text}</code>
          <CloseButton
            size="sm"
            aria-label={`Remove ${text}`}
            onClick={() => change({ matchers: matchers.toSpliced(i, 1) })}
          />
        </span>
      ))}
      <CommittedInput
        className={classes.newMatcher}
        aria-label="Add a matcher"
        placeholder={'Add a matcher, such as code=~"5.."'}
        leftSection={<IconFilter size={14} aria-hidden />}
        value=""
        onCommit={add}
      />
      {children}
    </div>
  );
}
