// Package keys reads YAML into a struct whose tagged fields are the keys of a
// scenario, and describes those keys as a JSON Schema. It knows no key by name.
//
// [ParseYAML] gives a tree of [Node], each with the [Place] where it was written.
// [Describe] turns the struct's type into a tree of [Key], whose doc comment
// explains the tags. [Schema.Decode] then fills the struct from the nodes.
package keys
