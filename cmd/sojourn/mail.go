package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/sojourn/sojourn/internal/mail"
)

type mailCommand struct {
	Templates writeTemplates `cmd:"" help:"Copy the built-in templates to a folder, to edit them."`
	Preview   previewMail    `cmd:"" help:"Write every mail to a folder with made-up values, as your config makes it."`
}

type writeTemplates struct {
	Folder string `arg:"" help:"Where to put them. A file that is there already is kept."`
}

func (c writeTemplates) Run() error {
	if err := os.MkdirAll(c.Folder, 0o755); err != nil {
		return err
	}
	texts := mail.BuiltIn()
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		path := filepath.Join(c.Folder, name)
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			fmt.Println("kept ", path)
			continue
		}
		if err := os.WriteFile(path, []byte(texts[name]), 0o644); err != nil {
			return err
		}
		fmt.Println("wrote", path)
	}
	return nil
}

type previewMail struct {
	Folder string `arg:"" help:"Where to write NAME.preview.html and NAME.preview.txt for each mail."`
}

func (c previewMail) Run(root *cli) error {
	cfg, err := root.config()
	if err != nil {
		return err
	}
	mailer, err := mail.New(cfg.MailOptions())
	if err != nil {
		return err
	}
	if err := os.MkdirAll(c.Folder, 0o755); err != nil {
		return err
	}
	for _, name := range mail.Names() {
		content, err := mailer.Render(mail.Example(name))
		if err != nil {
			return err
		}
		// The ending keeps a preview from overwriting a template.
		path := filepath.Join(c.Folder, name+".preview")
		if err := os.WriteFile(path+".txt", []byte("Subject: "+content.Subject+"\n\n"+content.Text), 0o644); err != nil {
			return err
		}
		if err := os.WriteFile(path+".html", []byte(content.HTML), 0o644); err != nil {
			return err
		}
		fmt.Println("wrote", path+".html", "and", path+".txt")
	}
	return nil
}
