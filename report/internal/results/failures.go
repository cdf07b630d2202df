package results

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A Failure is something that go test reported in place of a result.
type Failure struct {
	Package string `json:"package,omitempty"`
	Name    string `json:"name,omitempty"` // of the benchmark or test; "" if the package failed as a whole
	Why     string `json:"why"`
}

var (
	failedName    = regexp.MustCompile(`--- FAIL: ((?:Benchmark|Test|Example|Fuzz)\S*)`)
	failedPackage = regexp.MustCompile(`^FAIL\s+(\S+)\s+(?:\[(.+)\]|[\d.]+s)$`)
	crash         = regexp.MustCompile(`(?:^|\t)((?:panic|fatal error): .*|signal: .*)`)
	stackFrame    = regexp.MustCompile(`^\S+\.(Benchmark\w*)[.(]`)
	compilerError = regexp.MustCompile(`^\S+\.go:\d+:\d+: `)
	runningName   = regexp.MustCompile(`^(Benchmark\S+)`)
	announcement  = regexp.MustCompile(`^(?:=== (?:RUN|NAME|CONT) +)?((?:Benchmark|Test|Example|Fuzz)\S*)$`)
)

// A failureScanner follows go test's output, one package after another.
type failureScanner struct {
	all []Failure
	// The rest is about the current package.
	pkg       string
	failures  []Failure
	running   string // the benchmark that has begun and given no result
	crashed   Failure
	inStack   bool
	wantsWhy  bool
	complaint string // the compiler's first
	// With -v, a name is announced and its messages follow at once, before the line that says it failed.
	announced string
	logged    []Failure
}

// findFailures returns the failures, panics and build errors in go test's output.
func findFailures(text string) []Failure {
	var s failureScanner
	for line := range strings.Lines(text) {
		s.scan(strings.TrimRight(line, " \n"))
	}
	if s.complaint != "" && len(s.all) == 0 { // only standard error was saved
		s.failures = append(s.failures, Failure{Why: "build failed: " + s.complaint})
	}
	s.endPackage(s.pkg)
	return s.all
}

func (s *failureScanner) scan(line string) {
	if name := runningName.FindStringSubmatch(line); name != nil && s.crashed.Why == "" {
		s.running = name[1]
	}
	if name := announcement.FindStringSubmatch(line); name != nil {
		s.announced = name[1]
	}
	wantsWhy := s.wantsWhy
	s.wantsWhy = false
	failed, ended := failedName.FindStringSubmatch(line), failedPackage.FindStringSubmatch(line)
	switch {
	case strings.HasPrefix(line, "pkg: "):
		s.endPackage(s.pkg)
		s.pkg = strings.TrimSpace(line[len("pkg: "):])
	case failed != nil:
		s.addFailed(failed[1])
	case ended != nil:
		s.failPackage(ended[1], ended[2])
	case line == "FAIL" && len(s.failures) == 0 && s.crashed.Why == "" && len(s.all) == 0:
		s.crashed.Why, s.inStack = "failed", true // the test binary ran alone, and named nothing
	case wantsWhy && strings.HasPrefix(line, " "):
		s.failures[len(s.failures)-1].Why = "failed: " + strings.TrimSpace(line)
	case s.announced != "" && logLine.MatchString(strings.TrimSpace(line)):
		s.logged = append(s.logged, Failure{Name: s.announced, Why: strings.TrimSpace(line)})
	case strings.Contains(line, " ns/op") || line == "PASS":
		s.running, s.crashed, s.inStack = "", Failure{}, false // so what looked like a crash was a log line
	case crash.MatchString(line) && s.crashed.Why == "":
		s.crashed = Failure{Name: s.running, Why: crash.FindStringSubmatch(line)[1]}
	case strings.HasPrefix(line, "goroutine ") && s.crashed.Why != "":
		s.inStack = true
	case s.inStack && s.crashed.Name == "" && stackFrame.MatchString(line):
		s.crashed.Name = stackFrame.FindStringSubmatch(line)[1]
	case compilerError.MatchString(line) && s.complaint == "":
		s.complaint = line
	}
}

// addFailed passes over a benchmark that failed only because one of its own did.
func (s *failureScanner) addFailed(name string) {
	known := func(f Failure) bool { return f.Name == name || strings.HasPrefix(f.Name, name+"/") }
	if slices.ContainsFunc(s.failures, known) {
		return
	}
	why := "failed"
	isOwn := func(message Failure) bool { return message.Name == name || message.Name == WithoutCores(name) }
	if i := slices.IndexFunc(s.logged, isOwn); i >= 0 {
		why += ": " + s.logged[i].Why
	}
	s.failures, s.wantsWhy = append(s.failures, Failure{Name: name, Why: why}), true
}

func (s *failureScanner) failPackage(pkg, why string) {
	if why != "" { // it never ran, so whatever went before is another package's
		s.endPackage(s.pkg)
		s.all = append(s.all, Failure{Package: pkg, Why: strings.TrimSuffix(why+": "+s.complaint, ": ")})
		s.complaint = ""
		return
	}
	if len(s.failures) == 0 && s.crashed.Why == "" {
		s.crashed = Failure{Name: s.running, Why: "the test binary ended early"}
	}
	s.inStack = true
	s.endPackage(pkg)
}

func (s *failureScanner) endPackage(pkg string) {
	if s.crashed.Why != "" && (s.inStack || s.crashed.Name != "") {
		s.failures = append(s.failures, s.crashed)
	}
	for _, f := range s.failures {
		f.Package = cmp.Or(f.Package, pkg)
		s.all = append(s.all, f)
	}
	*s = failureScanner{all: s.all, complaint: s.complaint}
}
