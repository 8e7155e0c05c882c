/** Ends the report by naming the tests that were skipped, and with one plain line of totals. */
export default class SkippedReporter {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const having = (state) => tests.filter((test) => test.result().state === state);
    for (const test of having('skipped')) console.log(`skipped: ${test.fullName}`);
    const broken = modules.filter((module) => module.errors().length > 0).length;
    console.log(
      `${having('passed').length} passed, ${having('failed').length + broken} failed, ${having('skipped').length} skipped`,
    );
  }
}
