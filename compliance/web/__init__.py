"""HTTP code that the admin and the API share: middleware, error responses, downloads, filters and `/healthz`."""
