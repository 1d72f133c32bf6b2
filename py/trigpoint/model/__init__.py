"""What a job is: points, observations and settings, in metres and radians, north-east-up."""
