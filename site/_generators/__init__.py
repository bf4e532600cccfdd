"""The parts of the site that are generated from the library."""
