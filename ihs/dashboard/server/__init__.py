"""What all visitors share: limits, the pool, the cache and the launch."""
