import { ActionIcon, Tooltip } from '@mantine/core';
import { IconArrowUpRight } from '@tabler/icons-react';
import { memo } from 'react';
import syntax from '../../editor/syntax.module.css';
import { CopyIcon } from '../../shared/CopyIcon';
import { linkTo } from '../../shared/route';
import type { TimeChoice } from '../../shared/time/time-choice';
import { timeChoiceParams } from '../../shared/time/time-params';
import classes from './QueryLine.module.css';

interface Props {
  /** What the query gives. */
  title: string;
  query: string;
  tab: 'table' | 'graph' | 'heatmap';
  time: TimeChoice;
}

/** Strings, calls and the places where a line may break: the queries are our own, and have little else. */
const TOKENS = /("(?:[^"\\]|\\.)*"|\b\w+(?=\(| by \()|[({}])/;

function Token({ text }: { text: string }) {
  if (text.length > 1)
    return <span className={text.startsWith('"') ? syntax.string : syntax.function}>{text}</span>;
  return (
    <>
      {text}
      <wbr />
    </>
  );
}

const Line = memo(function Line({ title, query, href }: Pick<Props, 'title' | 'query'> & { href: string }) {
  return (
    <div className={classes.query} role="group" aria-label={title}>
      <span className="dim">{title}</span>
      <CopyIcon text={query} what="query" />
      <Tooltip label="Open on the Query page">
        <ActionIcon
          component="a"
          href={href}
          size="sm"
          variant="subtle"
          color="gray"
          aria-label="Open on the Query page"
        >
          <IconArrowUpRight size={16} stroke={1.75} aria-hidden />
        </ActionIcon>
      </Tooltip>
      {/* One of several lines is long enough to scroll. */}
      <code tabIndex={query.includes('\n') ? 0 : undefined}>
        {query.split(TOKENS).map((text, i) => (i % 2 === 0 ? text : <Token key={i} text={text} />))}
      </code>
    </div>
  );
});

/** A query, to copy or to open on the Query page at the same time. */
export function QueryLine({ title, query, tab, time }: Props) {
  const params = { 'g0.expr': query, 'g0.tab': tab, ...timeChoiceParams(time, 'g0.') };
  return <Line title={title} query={query} href={linkTo('query', params)} />;
}
