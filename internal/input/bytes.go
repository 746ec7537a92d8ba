package input

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// OpenBytes opens a file that may be binary, or standard input, and undoes
// gzip, bzip2, xz, zstd or zip and nothing else. The caller must Close it.
func OpenBytes(path string) (io.ReadCloser, error) {
	file, err := openPinned(path)
	if err != nil {
		return nil, err
	}
	unpacked, err := decompress(file)
	if err != nil {
		file.Close()
		return nil, &Error{Path: path, Msg: err.Error()}
	}
	unpacked.held = append(unpacked.held, file)
	return unpacked, nil
}

// Checksum returns the SHA-256 of a file as it is stored, in hexadecimal.
func Checksum(path string) (string, error) {
	file, err := openFile(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", &Error{Path: path, Msg: err.Error()}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func openFile(path string) (io.ReadCloser, error) {
	if copied, ok := openSpooled(path); ok {
		return copied, nil
	}
	if path == Stdin {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{Path: path, Msg: whyUnopened(err)}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, &Error{Path: path, Msg: "this is a directory; name a file in it"}
	}
	return file, nil
}
