"""What the website, the API and the provider share: who is asking, guards, uploads, downloads and error replies."""
