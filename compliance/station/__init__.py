"""The upload client that runs on a test station's PC. Nothing here imports Django."""
