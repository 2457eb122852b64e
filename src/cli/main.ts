#!/usr/bin/env node
import { errorMessage } from '../model/strings';
import { serve } from './serve';

try {
  await serve(process.argv.slice(2), new URL('../app', import.meta.url));
} catch (error) {
  console.error(`promscope: ${errorMessage(error)}`);
  process.exitCode = 1;
}
