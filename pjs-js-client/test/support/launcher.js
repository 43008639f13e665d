import { fileURLToPath } from 'node:url';

/** The `pjs` command: that of this checkout, unless `TEST_PJS` names another. */
export const launcher = process.env.TEST_PJS ?? fileURLToPath(new URL('../../../pjs', import.meta.url));
