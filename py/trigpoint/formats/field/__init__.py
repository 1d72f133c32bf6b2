"""Instruments' files. Each reader fills a `FieldBook`, and `reduce.reduce_book` makes the job of it."""
