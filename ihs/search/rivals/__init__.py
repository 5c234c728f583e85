"""The methods that the paper compares with, in our own versions on the same encoding."""
