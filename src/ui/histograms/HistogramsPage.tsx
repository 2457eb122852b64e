import { useFreshClock } from '../shared/source/clock';
import { useParams } from '../shared/route';
import { Gallery } from './gallery/Gallery';
import { HistogramDetail } from './HistogramDetail';

const metricIn = (params: URLSearchParams) => params.get('metric') ?? '';

export default function HistogramsPage() {
  const name = useParams().get('metric');
  useFreshClock(metricIn);
  return name ? <HistogramDetail key={name} name={name} /> : <Gallery />;
}
