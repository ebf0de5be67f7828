package runner

// Checkpointing lets a benchmark turn the journal off.
var Checkpointing = &checkpointing
