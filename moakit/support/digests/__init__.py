"""Short digests of code and data, by which moakit notices that a user has edited something."""
