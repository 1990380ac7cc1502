Modules:
  Shop:
    Name: Café Noël
    Currency: $$
    Price: 4.5
  Mail:
    Host: mail.example.com
    Port: 587
  Sms:
    Enabled: false
    Token: ${SMS_TOKEN}
  Console: true
