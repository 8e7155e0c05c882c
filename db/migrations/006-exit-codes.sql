-- So that a list of runs has their exit codes without reading their results. A damaged result has none.
CREATE INDEX results_exit_code ON results (run_id, iif(json_valid(result), result ->> '$.exitCode', NULL));
