"""Measurements that anyone can rerun. Run each as `python -m benchmarks.NAME` on an idle machine."""
