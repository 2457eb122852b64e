import { Button } from '@mantine/core';
import { useState } from 'react';
import { escapeControls, formatCount } from '../../model/text/strings';
import type { FileReport, Problem } from '../../sources/files/library';
import classes from './ProblemList.module.css';
import { countProblems, placeOf } from './summary';

const SHOWN_AT_FIRST = 50;

function Excerpt({ text, caret }: { text: string; caret: number }) {
  // Half of a surrogate pair would show as a box.
  const [marked = ' '] = text.slice(caret);
  return (
    <code className={classes.text}>
      {escapeControls(text.slice(0, caret))}
      <mark>{escapeControls(marked)}</mark>
      {escapeControls(text.slice(caret + marked.length))}
    </code>
  );
}

function ProblemItem({ problem }: { problem: Problem }) {
  const { level, message, text, caret = 0, rejectsScrape } = problem;
  return (
    <li data-level={level}>
      <div className={classes.place}>
        <span className={classes.level}>{level === 'error' ? 'Error' : 'Warning'}</span>
        <span>{placeOf(problem)}</span>
        {rejectsScrape && <span className={classes.rejects}>Prometheus would reject the scrape</span>}
      </div>
      {message}
      {text !== undefined && <Excerpt text={text} caret={caret} />}
    </li>
  );
}

export function ProblemList({ report }: { report: FileReport }) {
  const [all, setAll] = useState(false);
  const { problems, errors, warnings } = report;
  if (problems.length === 0) return <p className={classes.none}>No problems.</p>;
  const unlisted = errors + warnings - problems.length;
  // With many, the errors come first, so that warnings do not push them out of sight.
  const ordered =
    problems.length > SHOWN_AT_FIRST ? problems.toSorted((a, b) => a.level.localeCompare(b.level)) : problems;
  const shown = all ? ordered : ordered.slice(0, SHOWN_AT_FIRST);
  return (
    <div>
      <h4 className="panel-title">{countProblems(report)}</h4>
      <ul className={classes.problems} aria-label="Problems">
        {shown.map((problem, i) => (
          <ProblemItem key={i} problem={problem} />
        ))}
      </ul>
      {shown.length < problems.length ? (
        <Button variant="default" onClick={() => setAll(true)}>
          Show {formatCount(problems.length - shown.length)} more
        </Button>
      ) : (
        unlisted > 0 && <p className="dim">{formatCount(unlisted)} more are counted but not listed.</p>
      )}
    </div>
  );
}
