package trace

// Hook is the JSON of a hook as it crosses the edge of a built-in SUT. No record has this protocol.
const Hook Protocol = "hook"
