import { Button } from '@mantine/core';
import { formatCount } from '../../../model/text/strings';
import { EmptyState, ErrorState, LoadingState } from '../../shared/States';
import { useOnDemand } from '../../shared/use-on-demand';
import { Position, ReplyView, type ResultProps } from './ReplyView';

/** The result, or else what stands between the user and it. */
export function ResultBody(props: ResultProps) {
  const { prepared, node, state, evaluation, onSelect } = props;
  const { tab, withheld, answer, subexpression } = state;
  const ExplainTab = useOnDemand(
    'The Explain tab',
    () => import('../../explain/ExplainTab'),
    tab === 'explain',
  )?.default;
  const goOn = () => evaluation.start(true);

  if (withheld === 'invalid') {
    return (
      <EmptyState title="This query cannot be run">
        The underlined part of it is at fault, and the cause is named under the editor.
        {node && ' The subexpressions that are valid still show their results.'}
      </EmptyState>
    );
  }
  if (withheld !== undefined) {
    const fetchAll = (
      <Button variant="default" onClick={evaluation.fetchAll}>
        Fetch them all
      </Button>
    );
    return (
      <EmptyState
        title={`${formatCount(withheld.count)} ${withheld.of}: counted, not fetched`}
        actions={fetchAll}
      >
        That many could slow the server and this page. Add a matcher, or{' '}
        {withheld.of === 'series' ? 'wrap it in an aggregation' : 'shorten the window'}.
      </EmptyState>
    );
  }
  if (evaluation.stopped && (!answer || answer.stale)) {
    const again = (
      <Button variant="default" onClick={goOn}>
        Run again
      </Button>
    );
    return (
      <EmptyState title="Stopped" actions={again}>
        A shorter range, a longer step or another matcher makes a query quicker.
      </EmptyState>
    );
  }
  if (tab === 'explain' && subexpression && ExplainTab) {
    return <ExplainTab prepared={prepared} node={subexpression.expr} time={subexpression.time} />;
  }
  if (answer?.failure) {
    return (
      <ErrorState title="The query failed" error={answer.failure} onRetry={goOn}>
        <Position prepared={prepared} offset={state.offset} span={answer.failure.span} onSelect={onSelect} />
      </ErrorState>
    );
  }
  return answer?.value ? <ReplyView {...props} whole={answer.value} /> : <LoadingState label="Running…" />;
}
