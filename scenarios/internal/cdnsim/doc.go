// Package cdnsim turns the input files of the CDNsim simulator into a scenario.
package cdnsim
