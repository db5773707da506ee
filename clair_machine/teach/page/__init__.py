"""The page of `clair view`. Python works out all that it says, and page.js only shows one frame at a time."""
