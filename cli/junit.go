package cli

import (
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"strings"
)

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Seconds  float64     `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// add appends a test case, which passes if problem is empty.
func (s *junitSuite) add(name, problem string, isError bool) {
	c := junitCase{Class: s.Name, Name: name}
	switch {
	case isError:
		c.Error, s.Errors = &junitProblem{problem, problem}, s.Errors+1
	case problem != "":
		c.Failure, s.Failures = &junitProblem{problem, problem}, s.Failures+1
	}
	s.Cases, s.Tests = append(s.Cases, c), s.Tests+1
}

// writeJUnit writes a suite for each experiment: a case for each check, and one
// for its points.
func writeJUnit(path string, verdicts []*verdict) error {
	var report struct {
		XMLName xml.Name     `xml:"testsuites"`
		Suites  []junitSuite `xml:"testsuite"`
	}
	for _, v := range verdicts {
		const points = "every point has a value"
		suite := junitSuite{Name: v.name}
		switch {
		case v.err != nil:
			suite.add(points, v.err.Error(), true)
		case v.meta.Summary.Failed() > 0:
			suite.add(points, strings.Join(v.troubles(), "\n"), false)
		default:
			suite.add(points, "", false)
		}
		for _, c := range v.checks {
			suite.add(c.Name, c.Problem, false)
		}
		if v.meta != nil {
			suite.Seconds = math.Round(v.meta.Seconds*1000) / 1000
		}
		report.Suites = append(report.Suites, suite)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(xml.Header+string(text)+"\n"), 0o666)
}
