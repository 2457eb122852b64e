import type { Expr } from '../../../promql/ast';

interface Props {
  time: number;
  onFix: (source: string) => void;
  onSelect: (node: Expr) => void;
  onTime: (time: number) => void;
  onVariable: (name: string, value: string) => void;
}

export default function Findings(_: Props) {
  return null;
}
