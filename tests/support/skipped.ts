import { EFFORT, isAtLeast, REPEATABLE_EFFORT } from './effort.ts';

/** Ends the report with the tests that were skipped, the way to repeat a failed soak, and one plain line of totals. */
export default class SkippedReporter {
  onTestRunStart() {
    console.log(`FAULTLINE_EFFORT=${REPEATABLE_EFFORT}`);
  }

  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const isDue = (test) => test.tags.every(isAtLeast);
    const having = (state) => tests.filter((test) => isDue(test) && test.result().state === state);
    for (const test of having('skipped')) console.log(`skipped: ${test.fullName}`);
    if (EFFORT === 'soak') {
      for (const { fullName, module } of having('failed'))
        console.log(
          `failed: ${fullName}\n  FAULTLINE_EFFORT=${REPEATABLE_EFFORT} npm test -- ${module.relativeModuleId}`,
        );
    }
    const left = tests.filter((test) => !isDue(test)).length;
    if (left > 0) console.log(`${left} tests need a higher FAULTLINE_EFFORT than ${EFFORT}`);
    const broken = modules.filter((module) => module.errors().length > 0).length;
    console.log(
      `${having('passed').length} passed, ${having('failed').length + broken} failed, ${having('skipped').length} skipped`,
    );
  }
}
