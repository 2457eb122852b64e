import type { YamlNode } from './tree';

/** Prometheus reads YAML 1.1, where `yes` and `on` are true as well. */
export function readBoolean(node: YamlNode): boolean | undefined {
  if (node.kind !== 'scalar' || !node.plain) return undefined;
  if (/^(y|Y|yes|Yes|YES|true|True|TRUE|on|On|ON)$/.test(node.text)) return true;
  return /^(n|N|no|No|NO|false|False|FALSE|off|Off|OFF)$/.test(node.text) ? false : undefined;
}

/** An unsigned 64-bit number in YAML 1.1: `010` is 8, `1_000` is 1000, and a fraction is cut off. */
export function readUnsigned(node: YamlNode): bigint | undefined {
  if (node.kind !== 'scalar' || !node.plain || node.text.startsWith('_')) return undefined;
  const text = node.text.replaceAll('_', '').replace(/^\+/, '');
  let value: bigint | undefined;
  if (/^0[0-7]+$/.test(text)) value = BigInt(`0o${text}`);
  else if (/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) value = BigInt(text);
  else if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(text))
    value = BigInt(Math.trunc(Math.min(Number(text), 2 ** 64)));
  return value !== undefined && value < 2n ** 64n ? value : undefined;
}

/** Any text as a YAML string that can stand anywhere, inside brackets too. */
export function writeScalar(text: string): string {
  if (/^[a-z_][\w./-]*$/i.test(text) && !/^(null|true|false|y|n|yes|no|on|off)$/i.test(text)) return text;
  return /\p{Cc}/u.test(text) ? JSON.stringify(text) : `'${text.replaceAll("'", "''")}'`;
}
