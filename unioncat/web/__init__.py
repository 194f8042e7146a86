"""The website: pages rendered on the server, in Traditional Chinese and English."""
