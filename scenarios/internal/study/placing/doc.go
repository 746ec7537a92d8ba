// Package placing chooses the objects that each surrogate stores, by a method or from
// a file, for the studies that push objects.
package placing
