package slurm

// Command lets a test stand in for Slurm's client programs.
var Command = &command
