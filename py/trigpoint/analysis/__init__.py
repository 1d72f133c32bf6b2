"""What a solution means: precision, tests, reliability and advice."""
