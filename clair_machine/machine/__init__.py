"""The fast evaluator. Tests hold it equal to `step`, step for step."""
