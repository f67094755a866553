package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// A file carries its own mode, since a Windows disk has no executable bit.
type file struct {
	name       string // with forward slashes
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// collect reads the named files and folders of dir.
func collect(dir string, names ...string) ([]file, error) {
	var files []file
	fsys := os.DirFS(dir)
	for _, name := range names {
		err := fs.WalkDir(fsys, name, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || filepath.Ext(path) == ".go" {
				return err
			}
			data, err := fs.ReadFile(fsys, path)
			files = append(files, file{name: path, data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// writeArchive writes the target's usual kind of archive into dir, with the files in the folder base.
func writeArchive(dir, base string, t target, files []file) (string, error) {
	suffix, write := ".tar.gz", writeTarGzip
	if t.goos == "windows" {
		suffix, write = ".zip", writeZip
	}
	var archive bytes.Buffer
	if err := write(&archive, base+"/", files); err != nil {
		return "", err
	}
	path := filepath.Join(dir, base+suffix)
	return path, os.WriteFile(path, archive.Bytes(), 0o644)
}

func writeTarGzip(w io.Writer, prefix string, files []file) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		header := tar.Header{Name: prefix + f.name, Mode: int64(f.mode()), Size: int64(len(f.data)), ModTime: time.Now().Truncate(time.Second)}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(f.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, prefix string, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := zip.FileHeader{Name: prefix + f.name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(f.mode())
		entry, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
