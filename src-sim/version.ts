/** Saved with every run. Raise it whenever the same experiment could give a different result. */
export const SIMULATOR_VERSION = '0.2.0';
