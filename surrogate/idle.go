package surrogate

// idleConnections are those that are kept alive. Between two hosts they form a list, of
// which the map has the newest, so that any can leave in constant time.
type idleConnections map[endpoints]*connection

func (idle idleConnections) add(conn *connection) {
	conn.older = idle[conn.endpoints]
	if conn.older != nil {
		conn.older.newer = conn
	}
	idle[conn.endpoints] = conn
}

func (idle idleConnections) remove(conn *connection) {
	if conn.older != nil {
		conn.older.newer = conn.newer
	}
	switch {
	case conn.newer != nil:
		conn.newer.older = conn.older
	case conn.older != nil:
		idle[conn.endpoints] = conn.older
	default:
		delete(idle, conn.endpoints)
	}
	conn.older, conn.newer = nil, nil
}
