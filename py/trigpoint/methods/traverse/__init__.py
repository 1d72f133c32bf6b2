"""The traverse by condition equations, after Förstner and Eggert."""
