"""What every page shows: navigation, the sidebar, sharing and small widgets."""
