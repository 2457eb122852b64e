import type { Distribution } from '../../../distribution/cells/distribution';
import type { TotalMeasure } from '../../../distribution/heatmap';
import { plural } from '../../../model/text/strings';
import { RESET_TEXT } from '../describe';
import { DistributionDetails } from '../details/DistributionDetails';
import { ColumnName, PanelHeading, PanelName } from '../Headings';
import { ExemplarLine, type Exemplars } from '../overlays/ExemplarDots';
import { ThresholdMark } from '../overlays/Markers';
import type { Viewer } from '../use-viewer';
import { Disclosure } from './Disclosure';
import classes from './Panels.module.css';

interface Props {
  viewer: Viewer;
  /** Of what is selected, or else of the whole. */
  distribution: Distribution | undefined;
  /** What the totals cover, as a sentence, and what they are numbers of. */
  wholeText: string;
  totalMeasure: TotalMeasure;
  exemplars: Exemplars;
}

const LISTED_EXEMPLARS = 8;

/** The whole view's distribution, or that of what is selected in it. */
export function DistributionPanel({ viewer, distribution, wholeText, totalMeasure, exemplars }: Props) {
  const { scene, split, focus, setFocus, slo } = viewer;
  const { heatmap, column } = focus;
  const inFocus = (heatmap ? [heatmap] : scene.heatmaps)
    .flatMap((each) => exemplars.byHeatmap.get(each) ?? [])
    .filter(({ x }) => !column || (x > column.start && x <= column.end))
    .sort((a, b) => b.value - a.value);
  return (
    <section className={`panel ${classes.panel}`} aria-label="Distribution">
      <PanelHeading title="Distribution" onClear={heatmap && (() => setFocus({}))}>
        {!column?.labels && <PanelName heatmap={heatmap} split={split} />}{' '}
        {column ? <ColumnName column={column} /> : `${wholeText} Click a column for its own.`}
        {column?.reset && <div>{RESET_TEXT}</div>}
      </PanelHeading>
      <DistributionDetails
        distribution={distribution}
        measure={column && heatmap ? heatmap.measure : totalMeasure}
        scene={scene}
      >
        <ThresholdMark scene={scene} slo={slo} />
      </DistributionDetails>
      {inFocus.length > 0 && (
        <Disclosure
          title={`${inFocus.length > LISTED_EXEMPLARS ? `Largest ${LISTED_EXEMPLARS} of ` : ''}${plural(inFocus.length, 'exemplar')}`}
        >
          {inFocus.slice(0, LISTED_EXEMPLARS).map((exemplar, i) => (
            <ExemplarLine key={i} exemplar={exemplar} unit={scene.unit} />
          ))}
        </Disclosure>
      )}
    </section>
  );
}
