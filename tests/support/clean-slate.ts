/** Runs before each test file is loaded, since the file before it in the same worker may have left these changed. */
import { vi } from 'vitest';

vi.unstubAllEnvs();
vi.unstubAllGlobals();
vi.restoreAllMocks();
vi.useRealTimers();
