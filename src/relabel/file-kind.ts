import { readText } from '../model/text/encoding';
import { MAX_RULES_FILE_BYTES } from './limits';

const RULE_KEYS = [
  'scrape_configs|job_name|static_configs|remote_write|external_labels|(?:podMetricsE|e)ndpoints',
  String.raw`\w*relabel_?configs|\w*relabelings|source_?labels|target_?label|action|regex`,
].join('|');

/** A colon may be part of a metric's name, but then no value of YAML's or JSON's follows it. */
const RULE_KEY = new RegExp(String.raw`^[ \t[{-]*(?:(?:${RULE_KEYS}):\s|"(?:${RULE_KEYS})" ?:)`, 'im');

/** Query replies and unit tests hold labels as keys, and a label may be named `action` or `job_name`. */
const SERIES_KEY = /^[ \t[{]*"metric" ?:|^[ \t-]*input_series:/m;

const TARGETS_REPLY = /^\s*[[{][^]*"(?:activeTargets|droppedTargets|discoveredLabels)" ?:/;

/** Goes by keys rather than by parsing, so that rules with a mistake in them still reach the editor. */
export async function kindOfFile(content: Blob): Promise<'rules' | 'targets' | undefined> {
  const text = await readText(content.slice(0, MAX_RULES_FILE_BYTES));
  if (TARGETS_REPLY.test(text)) return 'targets';
  const isRules = content.size <= MAX_RULES_FILE_BYTES && RULE_KEY.test(text) && !SERIES_KEY.test(text);
  return isRules ? 'rules' : undefined;
}
