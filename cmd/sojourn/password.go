package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// readPassword asks twice at a terminal, and otherwise takes the one line of
// standard input. It is never an argument, which other users and the shell's history would see.
func readPassword(ctx context.Context) (string, error) {
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return pipedPassword(ctx)
	}
	first, err := prompt(ctx, "Password: ")
	if err != nil {
		return "", err
	}
	if first == "" {
		return "", errors.New("the password is empty")
	}
	again, err := prompt(ctx, "Again: ")
	if err == nil && again != first {
		return "", errors.New("the two passwords differ")
	}
	return first, err
}

func pipedPassword(ctx context.Context) (string, error) {
	text, err := readUnlessCanceled(ctx, func() ([]byte, error) { return io.ReadAll(io.LimitReader(os.Stdin, 4<<10)) })
	if err != nil {
		return "", err
	}
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\r\n")
	switch {
	case text == "":
		return "", errors.New("standard input holds no password")
	case strings.ContainsAny(text, "\r\n\x00"):
		return "", errors.New("standard input must hold the password alone, as one line of UTF-8")
	}
	return text, nil
}

func prompt(ctx context.Context, question string) (string, error) {
	terminal := int(os.Stdin.Fd())
	state, err := term.GetState(terminal)
	if err != nil {
		return "", err
	}
	defer func() {
		_ = term.Restore(terminal, state) // After Ctrl-C, echo would stay off.
		fmt.Fprintln(os.Stderr)
	}()
	fmt.Fprint(os.Stderr, question)
	return readUnlessCanceled(ctx, func() ([]byte, error) { return term.ReadPassword(terminal) })
}

// readUnlessCanceled abandons a read of standard input, which no context can cancel.
func readUnlessCanceled(ctx context.Context, read func() ([]byte, error)) (string, error) {
	var (
		data []byte
		done = make(chan error, 1)
	)
	go func() {
		var err error
		data, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return string(data), err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}
