shop || ', ' || objective || ifnull(', lambda ' || lambda, '')
     || iif(shop = 'hybrid', ', ' || setups || ' setups', '')
