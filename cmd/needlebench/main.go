// Needlebench benchmarks and compares substring matchers.
package main

import "github.com/needlebench/needlebench/cmd/cli"

func main() { cli.Main() }
