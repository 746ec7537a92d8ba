// Package stats estimates means over the repeats of an experiment, compares
// them in pairs, and gives verdicts. It knows only numbers.
//
// Samples come as a slice with an element for each repeat. NaN or an infinity
// stands for a repeat that has no value. Equal repeats of two slices saw the
// same random inputs, which is why they are compared in pairs.
package stats
