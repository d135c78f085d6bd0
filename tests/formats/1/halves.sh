echo '{"sizes": [2, 2]}'
