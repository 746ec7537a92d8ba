// Package traces defines a [Request] and the [Source] that streams requests in
// time order. [ReadLog] reads them from the logs of servers and CDNs, tables,
// cache traces and CDNsim's traffic; [Scan] streams the same files for a lone cache; and
// [Log.WriteAs] writes them for other tools.
package traces
