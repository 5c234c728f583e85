"""What one visitor has: a workspace, settings, links and saved work."""
