import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The `skip` of a test that needs a program: the reason if it is missing. In CI, a missing program is a failure. */
export function unless(present, reason) {
  if (!present && process.env.CI === 'true') throw new Error(reason);
  return present ? false : reason;
}

export const findProgram = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

export const dataDir = join(
  process.env.TEST_DATA_DIR ?? fileURLToPath(new URL('../../../../shared', import.meta.url)),
  'data',
);

/** The `skip` of a test that reads the outside test data. CI cannot install that, so its absence is never a failure. */
export const withoutData = () => !existsSync(dataDir) && `no test data in ${dataDir}: set TEST_DATA_DIR`;

/** The paths of the JSON files in a folder of the test data. */
export const dataFiles = (folder) =>
  readdirSync(join(dataDir, folder))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(dataDir, folder, name));
