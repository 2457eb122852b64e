// Builds the PromQL parser tables from the grammar.
import { buildParserFile } from '@lezer/generator';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const grammar = 'src/promql/promql.grammar';

const { parser, terms } = buildParserFile(readFileSync(grammar, 'utf8'), {
  fileName: grammar,
  typeScript: true,
  warn: (message) => {
    throw new Error(message);
  },
});
mkdirSync('src/promql/generated', { recursive: true });
writeFileSync('src/promql/generated/parser.ts', parser);
writeFileSync('src/promql/generated/parser.terms.ts', terms);
