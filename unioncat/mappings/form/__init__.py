"""A mapping as a form: the values of the partner's fields, the choices made for each, and writing changes back."""
