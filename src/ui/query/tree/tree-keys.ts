import type { TreeNode } from '../../../explain/tree/tree';

type TreeCommand = { readonly focus: TreeNode | undefined } | 'toggle' | 'select' | 'edit' | undefined;

/** What a key does on a row, as the ARIA tree pattern has it. */
export function commandFor(key: string, rows: readonly TreeNode[], node: TreeNode): TreeCommand {
  const at = rows.indexOf(node);
  const open = rows[at + 1]?.parent === node;
  switch (key) {
    case 'ArrowDown':
      return { focus: rows[at + 1] };
    case 'ArrowUp':
      return { focus: rows[at - 1] };
    case 'Home':
      return { focus: rows[0] };
    case 'End':
      return { focus: rows.at(-1) };
    case 'ArrowLeft':
      return open ? 'toggle' : { focus: node.parent };
    case 'ArrowRight':
      return open || node.children.length === 0 ? { focus: node.children[0] } : 'toggle';
    case 'Enter':
    case ' ':
      return 'select';
    case 'e':
    case 'E':
    case 'F2':
      return 'edit';
    default:
      return undefined;
  }
}
