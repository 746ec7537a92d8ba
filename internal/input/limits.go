package input

// Limits on users' files. docs/reference/formats.md states each.
const (
	// MaxLine bounds a line, its end included, in bytes.
	MaxLine = 1 << 20
	// maxWindow bounds the history that an xz or zstd file may make us keep.
	// xz -9 needs 64 MiB and zstd --long 128 MiB.
	maxWindow = 256 << 20
	// maxTitleRows bounds the rows above a table's header or first record.
	maxTitleRows = 10
)
