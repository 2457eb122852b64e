import { Button } from '@mantine/core';
import { useState } from 'react';
import { formatCount } from '../../model/text/strings';
import type { FileReport } from '../../sources/files/library';
import { DiagnosticList, DiagnosticView } from '../shared/Diagnostic';
import classes from './FilesDialog.module.css';
import { countFindings } from './summary';

const SHOWN_AT_FIRST = 50;

export function FileFindings({ report }: { report: FileReport }) {
  const [all, setAll] = useState(false);
  const { diagnostics, errors, warnings } = report;
  if (diagnostics.length === 0) return <p className={classes.clean}>No errors or warnings.</p>;
  const unlisted = errors + warnings - diagnostics.length;
  // With many, the errors come first, so that warnings do not push them out of sight.
  const ordered =
    diagnostics.length > SHOWN_AT_FIRST
      ? diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity))
      : diagnostics;
  const shown = all ? ordered : ordered.slice(0, SHOWN_AT_FIRST);
  return (
    <div>
      <h4>{countFindings(report)}</h4>
      <DiagnosticList diagnostics={shown} className={classes.findings} aria-label="Errors and warnings">
        {(diagnostic) => (
          <DiagnosticView diagnostic={diagnostic}>
            {diagnostic.rejectsScrape && (
              <div className={classes.rejects}>Prometheus would reject the scrape.</div>
            )}
          </DiagnosticView>
        )}
      </DiagnosticList>
      {shown.length < diagnostics.length ? (
        <Button variant="default" onClick={() => setAll(true)}>
          Show {formatCount(diagnostics.length - shown.length)} more
        </Button>
      ) : (
        unlisted > 0 && (
          <p className={classes.unlisted}>{formatCount(unlisted)} more are counted but not listed.</p>
        )
      )}
    </div>
  );
}
