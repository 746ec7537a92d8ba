// Package runner makes runs: one in memory ([Evaluate]), all that a results folder
// lacks ([Run]), or those of one task of a job array ([RunTask]).
package runner
