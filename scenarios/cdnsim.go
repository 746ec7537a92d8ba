package scenarios

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/cdnsim"
)

// CDNsimOptions say what CDNsim's files do not. What is left zero is assumed.
type CDNsimOptions struct {
	Policy   string // as cdn.policy
	LinkRate string // of every link, access links included, such as "200Mbit/s"
	Origins  int
}

// ImportCDNsim reads the files routers, website, traffic and placement in the
// folder from, with the contents files that placement names. Into the folder to
// it writes scenario.yaml and every file that it needs, and returns what it had
// to assume, a sentence each. It overwrites nothing, and after an error leaves
// no file behind.
func ImportCDNsim(from, to string, options CDNsimOptions) (assumed []string, err error) {
	return cdnsim.Import(from, to, cdnsim.Options(options))
}
