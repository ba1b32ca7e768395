"""What users supply: values as they type them, and case files."""
