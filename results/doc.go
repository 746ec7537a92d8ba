// Package results keeps the runs of a study in a folder and turns them into
// tables, figures and a report. It knows nothing of how a run is made.
//
// A [Plan] says which runs a study consists of and how to show them. [Create]
// saves the plan in a folder, [Folder.Save] adds each finished [Run], and
// [Build] derives everything else from those files alone, so the order in which
// runs finish cannot change a table. [Plan.Status] says which runs a folder
// lacks. A [Distribution] gathers the samples of one run in bounded memory.
package results
