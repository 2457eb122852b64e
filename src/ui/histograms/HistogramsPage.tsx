import { useEffect } from 'react';
import { catchUpClock } from '../shared/source/clock';
import { useParams } from '../shared/route';
import { Gallery } from './gallery/Gallery';
import { HistogramDetail } from './HistogramDetail';

export default function HistogramsPage() {
  const name = useParams().get('metric');
  useEffect(catchUpClock, [name]);
  return name ? <HistogramDetail key={name} name={name} /> : <Gallery />;
}
