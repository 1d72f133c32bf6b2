"""Results as the public JSON: metres and degrees, unrounded, on the job's own axes and in its own sense."""
