"""The Processing models that go from raw inputs to an approval package."""
