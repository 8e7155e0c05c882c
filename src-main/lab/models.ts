import { evaluate } from '../../src-sim/models/calculator.ts';
import { calculatorOf, CALCULATORS } from '../../src-sim/models/catalogue.ts';
import type { ResultsApi } from './results-api.ts';

export const MODELS: Pick<ResultsApi, 'calculators' | 'calculate'> = {
  calculators: async () =>
    CALCULATORS.map(({ id, title, summary, assumptions, citation, parameters }) => ({
      id,
      title,
      summary,
      assumptions,
      citation,
      parameters,
    })),
  calculate: async (id, values) => evaluate(calculatorOf(id), values),
};
