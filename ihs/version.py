"""The release that this is. The build reads it here."""

VERSION = "0.2.0"
