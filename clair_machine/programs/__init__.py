"""CLAIR behind the seam: reading its programs, and all that the tools may ask of one."""
