package main

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// result is one run, or the median of several.
type result struct {
	seconds, megabytes float64
	answer             []float64
}

// side is one program's way through a job.
type side func() (result, error)

func numbersIn(text string) []float64 {
	var numbers []float64
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[], \n", r) }) {
		if x, err := strconv.ParseFloat(word, 64); err == nil {
			numbers = append(numbers, x)
		}
	}
	return numbers
}

// command is to be run in the scratch folder.
func (b *bench) command(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Dir = b.folder
	return command
}

// timed times a whole process, whose answer is the numbers that it prints.
func timed(command *exec.Cmd) (result, error) {
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	resetPeak()
	start := time.Now()
	if err := command.Run(); err != nil {
		return result{}, fmt.Errorf("%s: %w\n%s", command, err, &stderr)
	}
	return result{time.Since(start).Seconds(), peak(command.ProcessState), numbersIn(stdout.String())}, nil
}

func (b *bench) program(name string, args ...string) side {
	return func() (result, error) { return timed(b.command(name, args...)) }
}

// script is a side of R's.
func (b *bench) script(args ...string) side { return b.program("Rscript", args...) }

// eval is a side of ours, with any more variables in its environment.
func (b *bench) eval(code string, environment ...string) side {
	return func() (result, error) {
		command := b.command(b.binary, "eval", code)
		command.Env = append(command.Environ(), environment...)
		return timed(command)
	}
}

// medians runs the sides in turn, so that a slow spell of the machine falls on all.
func (b *bench) medians(sides ...side) ([]result, error) {
	medians := make([]result, len(sides))
	seconds, megabytes := make([][]float64, len(sides)), make([][]float64, len(sides))
	for range b.runs {
		for i, s := range sides {
			r, err := s()
			if err != nil {
				return nil, err
			}
			seconds[i], megabytes[i] = append(seconds[i], r.seconds), append(megabytes[i], r.megabytes)
			medians[i] = result{median(seconds[i]), median(megabytes[i]), r.answer}
		}
	}
	return medians, nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

func agree(a, b []float64, relative float64) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= relative*math.Abs(y) }
	return len(a) > 0 && slices.EqualFunc(a, b, near)
}

func (r result) String() string {
	text := fmt.Sprintf("%.3g s", r.seconds)
	if r.seconds < 0.1 {
		text = fmt.Sprintf("%.3g ms", 1000*r.seconds)
	}
	if r.megabytes > 0 {
		text += fmt.Sprintf(", %.0f MB", r.megabytes)
	}
	return text
}
