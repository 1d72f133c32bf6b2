"""What stands behind the names in `trigpoint/__init__.py`. Import them from there."""
